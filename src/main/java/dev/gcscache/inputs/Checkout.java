package dev.gcscache.inputs;

import dev.gcscache.machine.FileNames;
import dev.gcscache.session.Build;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The working copy that holds a module. Its path differs from machine to machine, and so must not reach a key.
 *
 * @param top the nearest folder with git's files or, without one, the last of the module's parents that has a pom
 */
public record Checkout(Path module, Path top) {
    /** Stands for the module's path. No text from a pom holds a NUL. */
    public static final String MODULE = "\0module";

    public static Checkout around(Path module) {
        for (Path folder = module; folder != null; folder = folder.getParent()) {
            if (Files.exists(folder.resolve(".git"))) {
                return new Checkout(module, folder);
            }
        }
        Path top = module;
        for (Path folder = module; folder != null; folder = folder.getParent()) {
            top = Files.exists(folder.resolve("pom.xml")) ? folder : top;
        }
        return new Checkout(module, top);
    }

    public boolean holds(Path path) {
        return path.startsWith(top);
    }

    /** The text, with the path of the module or of one of its parents written as the way there from the module. */
    public String neutral(String text) {
        String result = text;
        StringBuilder way = new StringBuilder(MODULE);
        // The root of the file system is the same everywhere.
        for (Path folder = module; folder.getParent() != null && holds(folder); folder = folder.getParent()) {
            for (String spelling : List.of(folder.toString(), FileNames.toText(folder))) {
                result = replacePath(result, spelling, way.toString());
            }
            way.append("/..");
        }
        return result;
    }

    /** Without any of the paths that differ between machines. The repository may lie in the checkout, and both in the home. */
    public String portable(String text, Build build) {
        if (text.indexOf('/') < 0 && text.indexOf('\\') < 0) {
            return text;
        }
        String result = text;
        for (Path repository : build.repositories()) {
            result = replacePath(result, repository.toString(), "\0repository");
        }
        result = neutral(result);
        Path home = build.environment().userHome();
        return home.getParent() == null ? result : replacePath(result, home.toString(), "\0home");
    }

    /** The path may follow a flag, as in -I/work/shop, but it is not the start or the middle of another path. */
    public static String replacePath(String text, String path, String replacement) {
        int at = text.indexOf(path);
        if (at < 0 || path.isEmpty()) {
            return text;
        }
        StringBuilder result = new StringBuilder();
        int done = 0;
        while (at >= 0) {
            int end = at + path.length();
            boolean whole = (at == 0 || !continuesName(text.codePointBefore(at), "_.~") || followsFlag(text, at))
                    && (end == text.length() || !continuesName(text.codePointAt(end), "_.@+~-"));
            if (whole) {
                result.append(text, done, at).append(replacement);
                done = end;
            }
            at = text.indexOf(path, whole ? end : at + 1);
        }
        return result.append(text, done, text.length()).toString();
    }

    private static boolean continuesName(int letter, String signs) {
        return Character.isLetterOrDigit(letter) || signs.indexOf(letter) >= 0;
    }

    private static boolean followsFlag(String text, int at) {
        return at >= 2
                && Character.isLetter(text.charAt(at - 1))
                && text.charAt(at - 2) == '-'
                && (at == 2 || " \t\n\r\"'".indexOf(text.charAt(at - 3)) >= 0);
    }
}
