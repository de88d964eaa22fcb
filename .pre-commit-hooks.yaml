# pre-commit cannot build one package of a Cargo workspace, so these run the installed gramlens.
- id: gramlens-check
  name: gramlens check
  description: Fails on errors in grammar files. With the arguments --deny warnings it fails on conflicts too.
  entry: gramlens check
  language: system
  files: &grammars \.(y|yy|ypp|lemon|mly|cup|g4|bnf|ebnf|abnf|grammar)$
- id: gramlens-gate
  name: gramlens gate
  description: Fails on the errors, conflicts and other warnings that the commit brings, and on no old ones.
  entry: gramlens check --since HEAD --deny warnings
  language: system
  files: *grammars
- id: gramlens-fmt
  name: gramlens fmt
  description: Lays out the rules of grammar files.
  entry: gramlens fmt --write
  language: system
  files: *grammars
