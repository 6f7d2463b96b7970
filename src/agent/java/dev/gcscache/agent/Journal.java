package dev.gcscache.agent;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;

/** What the test classes of one JVM did with the project's own code. It lies beside that JVM's events. */
public final class Journal {

    public static final String SUFFIX = ".classes";

    /** What a test class may leave for all others, though none is seen to ask for it. */
    public static final List<String> DEFAULTS = Collections.unmodifiableList(
            Arrays.asList("the default locale", "the default time zone", "the standard streams"));

    public static final String PROPERTY = "the property ";

    /** The classes, named with slashes. */
    public final List<String> types = new ArrayList<>();

    /** For each class, the entry of the class path from which it came. */
    public final List<String> entries = new ArrayList<>();

    /** The classes that were loaded, and whose methods could not be followed. */
    public final List<String> unfollowed = new ArrayList<>();

    /** Each is the number of its class, a space, and its name and descriptor. */
    public final List<String> methods = new ArrayList<>();

    /** The paths, and the names of variables and properties. */
    public final List<String> subjects = new ArrayList<>();

    /** For each class that JaCoCo has met, the number of its first probe, their count and its name, with spaces between. */
    public final List<String> probes = new ArrayList<>();

    /** Why the test classes cannot be told apart, or must all run. Each completes "because". */
    public final List<String> objections = new ArrayList<>();

    /** In the order of their start. The first is all that happened outside the others. */
    public final List<Scope> scopes = new ArrayList<>();

    private List<List<String>> lists() {
        return Arrays.asList(types, entries, unfollowed, methods, subjects, probes, objections);
    }

    void write(Path file) throws IOException {
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            for (List<String> list : lists()) {
                write(list, out);
            }
            out.writeInt(scopes.size());
            for (Scope scope : scopes) {
                scope.write(out);
            }
        }
    }

    static void write(Collection<String> texts, DataOutput out) throws IOException {
        out.writeInt(texts.size());
        for (String text : texts) {
            out.writeUTF(text);
        }
    }

    public static Journal read(Path file) throws IOException {
        Journal journal = new Journal();
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            for (List<String> list : journal.lists()) {
                read(list, in);
            }
            for (int count = in.readInt(); count > 0; count--) {
                journal.scopes.add(Scope.read(in));
            }
        }
        return journal;
    }

    static void read(Collection<String> texts, DataInput in) throws IOException {
        for (int count = in.readInt(); count > 0; count--) {
            texts.add(in.readUTF());
        }
    }
}
