package forked;

public class Writer {
    public static void main(String[] arguments) throws Exception {
        java.nio.file.Files.writeString(java.nio.file.Path.of(arguments[0]), Word.text());
    }
}
