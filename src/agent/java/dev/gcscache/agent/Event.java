package dev.gcscache.agent;

/** What the agent notes. In its file, each is a letter, the state of the path, a text, and a NUL. */
public final class Event {
    /** The agent is in place. The text is the folder for temporary files. */
    public static final char STARTED = '^';

    public static final char JAVA_HOME = 'j';

    /** The text is the time of the agent's start, in milliseconds. */
    public static final char BEGAN = 't';

    /** Surefire has ended the JVM's work in good order. */
    public static final char ENDED = '$';

    /** The JVM has begun to shut down. */
    public static final char EXITED = '#';

    /** Surefire's listener was told of a set of tests. The text names it as its report does. These two are noted each time. */
    public static final char CLASS_BEGAN = '[';

    public static final char CLASS_ENDED = ']';

    /** Surefire's listener was told of a failure or an error. */
    public static final char FAILED = 'F';

    /** JUnit gave a test or a container up, as for an assumption. Surefire does not report each. */
    public static final char ABORTED = '/';

    /** The JVM did something that the agent cannot follow. The text completes "it". */
    public static final char BLIND = '!';

    /** Asked whether a path exists, or for its attributes. An entry of a watched jar has the jar's path in front. */
    public static final char ASKED = 'a';

    public static final char READ = 'r';
    public static final char LISTED = 'l';

    /** Names were asked of released jars. The text has the hash of each, in hex, and a space after it. */
    public static final char NAMES = 'J';

    /** javac looked for a package or a file on its class path. The text is the name there, with slashes. */
    public static final char SOUGHT = 'S';

    /** Asked for a value in a jar's manifest. The text has two lines: the attribute, or none for all, and the jar. */
    public static final char ATTRIBUTE = 'M';

    /** Spring Boot read the path as the description of a build, whose values it hands out by their keys. */
    public static final char INFO_FILE = 'Y';

    /** Asked for a key of such a description, or with no text for all. */
    public static final char INFO_KEY = 'y';

    /** A library asked which jars the class path has. */
    public static final char CLASS_PATH = 'K';

    /** Made, changed or deleted. */
    public static final char WROTE = 'w';

    /** Made a symbolic link to the path. */
    public static final char LINKED = 'k';

    /** Loaded the path as native code. */
    public static final char LOADED = 'n';

    /** Connected to the path as a socket. */
    public static final char DIALLED = 'u';

    public static final char VARIABLE = 'v';
    public static final char ALL_VARIABLES = 'V';
    public static final char PROPERTY = 'p';
    public static final char ALL_PROPERTIES = 'P';

    /** A library asked for a setting under any spelling. The text is its {@link Libraries#plain} name. */
    public static final char SETTING = 'N';

    /** The same for a name and all settings below it. */
    public static final char PREFIX = 'U';

    /** A class of the watched entry that the text names went through all properties. */
    public static final char OWN_PROPERTIES = 'o';

    /** A class asked for the date. The text has two lines: the zone, or none for the default, and its watched entry. */
    public static final char DATE = 'D';

    /** The text names a zone that was used as the default. */
    public static final char ZONE = 'z';

    /** The text is a port. */
    public static final char BOUND = 'b';

    /** The text is {@code host/address port}. Of this and the next, the last in a JVM holds. */
    public static final char CONNECTED = 'c';

    /** Each connection to that server so far has failed. */
    public static final char REFUSED = 'C';

    /** Asked for the addresses of a host's name. */
    public static final char LOOKED_UP = 'h';

    /** The text is {@code host/address}. */
    public static final char RESOLVED = 'H';

    /** Testcontainers has looked for Docker. */
    public static final char DOCKER_SOUGHT = '?';

    public static final char DOCKER_FOUND = '@';

    /** The text is a line with the method and the path, and then the body of a request that creates something. */
    public static final char DOCKER_REQUEST = 'Q';

    /** The text names the host at which the ports of containers are. */
    public static final char DOCKER_HOST = 'G';

    /** The text is the id of a container or a network that Docker has made for this JVM. */
    public static final char DOCKER_ID = 'I';

    /** The text is a port of that host which leads to a container. */
    public static final char DOCKER_PORT = 'B';

    /** The test classes that caused the event before this one, each on a line. */
    public static final char CAUSE = 'T';

    public static final char PROGRAM = 'x';

    /** The states of a path when it was first noted. Their letters are not those of events. */
    public static final char ABSENT = '0';

    public static final char FILE = 'f';
    public static final char FOLDER = 'd';
    public static final char NO_STATE = '-';

    /** The file in the agent's folder that lists paths: each with one of the following letters in front, and a NUL after it. */
    public static final String WATCHED = "watched";

    /** An entry of the class path that counts file by file. */
    public static final char ENTRY = '+';

    /** The same, where its classes are not the project's own. */
    public static final char LIBRARY = '&';

    /** A released jar of the class path. What is asked of any of them is noted once, as {@link #NAMES}. */
    public static final char RELEASE = '%';

    /** A file or folder that the key has already, or that the goal fills. */
    public static final char COVERED = '-';

    /** A folder whose classes the key has already. */
    public static final char CLASSES = '*';

    /** A folder in which class loaders look in vain for thousands of classes. An absent folder or a listing stands for those. */
    public static final char PROBED = ';';

    /** A released jar of javac's class path. What javac itself reads of it follows from what it has {@link #SOUGHT}. */
    public static final char SEARCHED = ':';

    /** The local Maven repository, where only the artifacts that are read matter. */
    public static final char REPOSITORY = '=';

    /** The same, where the goal is known to write only what it can download again. */
    public static final char DOWNLOADS = '~';

    /** How many files and settings are noted of one run. */
    public static final int LIMIT = 50_000;

    /** The texts of {@link #BLIND} for a run that has used more. */
    public static final String TOO_MUCH = "used more than 50,000 files and settings";

    static final String TOO_MUCH_FOR_HEAP = "used more files and settings than can be noted in a sixteenth of its heap";

    private Event() {}
}
