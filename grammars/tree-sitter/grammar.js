// A small language for tree-sitter, with three conflicts that `gramlens fix` repairs
// and one entry of `conflicts` that decides nothing.

const commaSeparated = (rule) => seq(rule, repeat(seq(",", rule)));

module.exports = grammar({
  name: "statements",
  word: ($) => $.name,
  extras: ($) => [/\s/, $.comment],
  conflicts: ($) => [[$.block, $.assignment]],

  rules: {
    program: ($) => repeat($._statement),
    _statement: ($) => choice($.assignment, $.if_statement, $.block),
    assignment: ($) => seq($.name, "=", $._expression, ";"),
    if_statement: ($) => seq("if", $._expression, "then", $._statement, optional(seq("else", $._statement))),
    block: ($) => seq("{", repeat($._statement), "}"),

    _expression: ($) => choice($.name, $.number, $.sum, $.product, $.function, seq("(", $._expression, ")")),
    sum: ($) => seq($._expression, "+", $._expression),
    product: ($) => seq($._expression, "*", $._expression),
    function: ($) => seq($.parameters, "=>", $.block),
    parameters: ($) => seq("(", optional(commaSeparated($.name)), ")"),

    name: () => /[a-z][a-z0-9]*/,
    number: () => /[0-9]+/,
    comment: () => token(seq("//", /.*/)),
  },
});
