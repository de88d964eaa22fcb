import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Scanner;
import org.antlr.v4.runtime.*;
import org.antlr.v4.tool.Grammar;
import org.antlr.v4.tool.LexerGrammar;

/**
 * Each line of input has a grammar's path and texts, which tabs separate. For each text it prints a line: the tokens
 * of a lexer grammar up to the first error, or else the tree of the first rule.
 */
class Interpret {
    static final BaseErrorListener THROWS = new BaseErrorListener() {
        public void syntaxError(Recognizer<?, ?> by, Object at, int line, int column, String text, RecognitionException e) {
            throw new IllegalArgumentException(text);
        }
    };

    static String run(Grammar grammar, String text) {
        StringBuilder result = new StringBuilder();
        Lexer lexer = grammar.createLexerInterpreter(CharStreams.fromString(text));
        lexer.removeErrorListeners();
        lexer.addErrorListener(THROWS);
        try {
            if (!grammar.isLexer()) {
                ParserInterpreter parser = grammar.createParserInterpreter(new CommonTokenStream(lexer));
                parser.removeErrorListeners();
                parser.addErrorListener(THROWS);
                return parser.parse(0).toStringTree(parser);
            }
            for (Token token; (token = lexer.nextToken()).getType() != Token.EOF; ) {
                String name = grammar.getVocabulary().getSymbolicName(token.getType());
                if (token.getChannel() == 0) result.append(name + ":" + token.getText() + " ");
            }
        } catch (IllegalArgumentException | java.util.EmptyStackException error) {
            result.append("error");
        }
        return result.toString().trim();
    }

    public static void main(String[] unused) throws Exception {
        for (Scanner input = new Scanner(System.in); input.hasNextLine(); ) {
            String[] fields = input.nextLine().split("\t");
            String source = Files.readString(Path.of(fields[0]));
            Grammar grammar = source.startsWith("lexer") ? new LexerGrammar(source) : new Grammar(source);
            for (int index = 1; index < fields.length; index++) System.out.println(run(grammar, fields[index]));
        }
    }
}
