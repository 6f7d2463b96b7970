package dev.gcscache.inputs;

import dev.gcscache.text.Text;
import java.io.IOException;
import java.util.List;

/**
 * One thing on which a goal's result depends, whether its rule declares that or the goal was seen to read it. A place is a path
 * as it is named on every machine.
 */
public sealed interface Input {
    /** Starts the written form of an input that was seen. A letter for its kind follows, and then its subject. */
    String SEEN = "read ";

    /** Tells what inputs are like now. */
    interface Surroundings {
        String of(OnDisk file) throws IOException;

        String of(InFile value) throws IOException;

        String of(Code code) throws IOException;

        String of(Setting setting);

        String of(Day day);

        String location();
    }

    /** What a hash of it is made from. */
    String valueIn(Surroundings now) throws IOException;

    /** What a message calls it. */
    String shown();

    /** The form in which it is stored. */
    String written(boolean isSeen);

    /** A text that only the one who declares it can tell, such as a parameter or the API of a class path's entry. */
    record Value(String shown) implements Input {
        @Override
        public String valueIn(Surroundings now) {
            return "";
        }

        @Override
        public String written(boolean isSeen) {
            return shown;
        }
    }

    /** What counts of a file or a folder. Each counts by its absence too. */
    enum Aspect {
        CONTENT('r'),
        PRESENCE('a'),
        LISTING('l');

        private final char letter;

        Aspect(char letter) {
            this.letter = letter;
        }
    }

    /** A file or a folder. One in an entry of the class path has the place {@code entry!file}. */
    record OnDisk(Aspect aspect, String place) implements Input {
        @Override
        public String valueIn(Surroundings now) throws IOException {
            return now.of(this);
        }

        @Override
        public String shown() {
            return aspect == Aspect.LISTING
                    ? "the list of files in " + place.replaceFirst("!$", "").replace('!', '/')
                    : place.replaceFirst("(?s).*[/!](?=.)", "");
        }

        @Override
        public String written(boolean isSeen) {
            return (isSeen ? SEEN + aspect.letter : "file ") + place;
        }
    }

    /** One value of a file that holds values by name, such as a manifest. It counts by its absence too. The name has no line break. */
    record InFile(String name, String place) implements Input {
        @Override
        public String valueIn(Surroundings now) throws IOException {
            return now.of(this);
        }

        @Override
        public String shown() {
            return (name.isEmpty() ? "" : name + " in ") + place.replace('!', '/');
        }

        @Override
        public String written(boolean isSeen) {
            return SEEN + 'M' + name + "\n" + place;
        }
    }

    /** What counts of the released jars on a class path. Only all of them together tell the value of each. */
    sealed interface OfJars extends Input {
        @Override
        default String valueIn(Surroundings now) {
            return "";
        }
    }

    /**
     * A released jar as a run has used it. It holds for the same version, and for another that gives the same hash.
     *
     * @param asked what counts besides the names that were asked of the class path
     */
    record Jar(String name, String version, String hash, String asked) implements OfJars {
        @Override
        public String shown() {
            return name;
        }

        @Override
        public String written(boolean isSeen) {
            return SEEN + 'J' + String.join("\n", name, version, hash, asked);
        }
    }

    /** A piece of the {@link NameSet} that was asked of the class path. An empty one stands for the question which jars it has. */
    record ClassPath(String names) implements OfJars {
        @Override
        public String shown() {
            return "the class path's order";
        }

        @Override
        public String written(boolean isSeen) {
            return SEEN + 'C' + names;
        }
    }

    /**
     * Parts of one of the build's own classes, whose place is that of its file.
     *
     * @param parts each is {@link #SHAPE}, {@link #MEMBERS} or the id of a {@link MethodCode}
     */
    record Code(String place, List<String> parts) implements Input {

        public static final String SHAPE = "[shape";
        public static final String MEMBERS = "[members";

        @Override
        public String valueIn(Surroundings now) throws IOException {
            return now.of(this);
        }

        @Override
        public String shown() {
            String file = new OnDisk(Aspect.CONTENT, place).shown();
            String type = file.replaceFirst("\\.class$", "");
            String part = parts.size() == 1 ? parts.get(0).replaceFirst("~[^~]*$", "") : "";
            return switch (part) {
                case "" -> file;
                case SHAPE -> "the declaration of " + type;
                case MEMBERS -> "the list of methods in " + type;
                case "<init>" -> "a constructor of " + type;
                case "<clinit>" -> "the static initialiser of " + type;
                default -> type + "." + part;
            };
        }

        @Override
        public String written(boolean isSeen) {
            return SEEN + 'c' + place + "\n" + String.join("/", parts);
        }
    }

    /** The two kinds of setting. */
    enum Source {
        VARIABLE,
        PROPERTY
    }

    /** An environment variable, or a system property. */
    record Setting(Source source, String name) implements Input {
        @Override
        public String valueIn(Surroundings now) {
            return now.of(this);
        }

        @Override
        public String shown() {
            return (source == Source.VARIABLE ? "the variable " : "the property ") + name;
        }

        @Override
        public String written(boolean isSeen) {
            return isSeen ? SEEN + (source == Source.VARIABLE ? 'v' : 'p') + name : shown();
        }
    }

    /**
     * Stands for each setting that there is, which then is an input of its own.
     *
     * @param withTyped whether those of the command line count even if they describe the run
     */
    record AllSettings(Source source, boolean withTyped) implements Input {
        @Override
        public String valueIn(Surroundings now) {
            return "";
        }

        @Override
        public String shown() {
            return source == Source.VARIABLE ? "the set of variables" : "the set of properties";
        }

        @Override
        public String written(boolean isSeen) {
            return SEEN + (source == Source.VARIABLE ? 'V' : 'P') + (withTyped ? "typed" : "");
        }
    }

    /**
     * Stands for each variable and property whose name is this one but for case and separators, which then is an input of its own.
     *
     * @param isPrefix whether those below the name are meant too
     */
    record SettingsLike(String name, boolean isPrefix) implements Input {

        @Override
        public String valueIn(Surroundings now) {
            return "";
        }

        @Override
        public String shown() {
            return "the settings named like " + name;
        }

        @Override
        public String written(boolean isSeen) {
            return SEEN + (isPrefix ? 'U' : 'N') + name;
        }
    }

    /** The calendar day in a time zone. */
    record Day(String zone) implements Input {
        @Override
        public String valueIn(Surroundings now) {
            return now.of(this);
        }

        @Override
        public String shown() {
            return "the date in " + zone;
        }

        @Override
        public String written(boolean isSeen) {
            return SEEN + 'D' + zone;
        }
    }

    /** Where the module lies, for a goal that writes that into its files. */
    record Location() implements Input {
        @Override
        public String valueIn(Surroundings now) {
            return now.location();
        }

        @Override
        public String shown() {
            return "the checkout's path";
        }

        @Override
        public String written(boolean isSeen) {
            return SEEN + 'L';
        }
    }

    /** Any text reads as some input, since stored ones are not to be trusted. */
    static Input read(String written) {
        if (!written.startsWith(SEEN) || written.length() == SEEN.length()) {
            return written.startsWith("file ") ? new OnDisk(Aspect.CONTENT, written.substring(5)) : new Value(written);
        }
        char letter = written.charAt(SEEN.length());
        String subject = written.substring(SEEN.length() + 1);
        Source source = Character.toLowerCase(letter) == 'v' ? Source.VARIABLE : Source.PROPERTY;
        String[] lines = (subject + "\n\n\n").split("\n", -1);
        return switch (letter) {
            case 'M' -> new InFile(lines[0], lines[1]);
            case 'c' -> new Code(lines[0], Text.split(lines[1], '/'));
            case 'J' -> new Jar(lines[0], lines[1], lines[2], lines[3]);
            case 'C' -> new ClassPath(subject);
            case 'r' -> new OnDisk(Aspect.CONTENT, subject);
            case 'a' -> new OnDisk(Aspect.PRESENCE, subject);
            case 'l' -> new OnDisk(Aspect.LISTING, subject);
            case 'v', 'p' -> new Setting(source, subject);
            case 'V', 'P' -> new AllSettings(source, !subject.isEmpty());
            case 'N', 'U' -> new SettingsLike(subject, letter == 'U');
            case 'D' -> new Day(subject);
            case 'L' -> new Location();
            default -> new Value(written);
        };
    }
}
