import java.util.Scanner;
import java.util.TreeSet;
import org.antlr.v4.Tool;
import org.antlr.v4.tool.ANTLRMessage;
import org.antlr.v4.tool.ANTLRToolListener;

/**
 * Runs ANTLR once for each line of arguments, which tabs separate, and prints a line with the numbers of its errors.
 * ANTLR's own command takes many files, but stops checking them after the first error.
 */
class Verdicts {
    public static void main(String[] unused) {
        for (Scanner input = new Scanner(System.in); input.hasNextLine(); ) {
            TreeSet<String> numbers = new TreeSet<>();
            Tool tool = new Tool(input.nextLine().split("\t"));
            tool.addListener(new ANTLRToolListener() {
                public void info(String message) {}

                public void warning(ANTLRMessage message) {}

                public void error(ANTLRMessage message) {
                    numbers.add(Integer.toString(message.getErrorType().code));
                }
            });
            tool.processGrammarsOnCommandLine();
            System.out.println("errors: " + String.join(" ", numbers));
        }
    }
}
