module.exports = grammar({
  name: "sums",
  conflicts: ($) => [[$.sum, $.number]],
  rules: {
    sum: ($) => choice($.number, prec(1, seq($.sum, "+", $.sum))),
    number: () => /[0-9]+/,
  },
});
