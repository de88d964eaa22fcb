parser grammar TemplateParser;
options { tokenVocab = TemplateLexer; }
page: (TEXT | OPEN value CLOSE)* EOF;
value: NOT value | value PLUS value | NAME | GROUP | STRING;
