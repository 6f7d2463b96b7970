package dev.gcscache.agent;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** What happened during one test class, during one static initialiser, or outside all of them. Numbers are those of the {@link Journal}. */
public final class Scope {

    /** A test class by its top-level name, or the class of an initialiser with slashes. */
    public final String name;

    public final boolean isInitialiser;

    /** Methods. */
    public final BitSet ran = new BitSet();

    /** Classes that were loaded or initialised, or asked for their fields or annotations. */
    public final BitSet used = new BitSet();

    /** Classes that were asked for their methods. */
    public final BitSet reflected = new BitSet();

    /** Classes whose files a framework has read without their code. */
    public final BitSet scanned = new BitSet();

    /** Subjects that were touched in any way. */
    public final BitSet touched = new BitSet();

    /** Subjects that a library has asked for. It may keep the answer for later classes. */
    public final BitSet kept = new BitSet();

    public final BitSet wrote = new BitSet();

    /** JaCoCo's probes. */
    public final BitSet covered = new BitSet();

    /** What it has left in the JVM besides static fields, such as {@code the default locale}. */
    public final Set<String> leaves = new TreeSet<>();

    /** The static fields that have changed during it, or during the {@link #unchecked} test classes before it. */
    public final Set<String> changed = new TreeSet<>();

    public int unchecked;
    public long millis;
    public boolean failed;

    /** Whether a service or a resource bundle of the project was loaded. The JDK or a library keeps what those answer. */
    public boolean feeds;

    Scope(String name, boolean isInitialiser) {
        this.name = name;
        this.isInitialiser = isInitialiser;
    }

    private List<BitSet> sets() {
        return Arrays.asList(ran, used, reflected, scanned, touched, kept, wrote, covered);
    }

    void write(DataOutput out) throws IOException {
        out.writeUTF(name);
        out.writeBoolean(isInitialiser);
        for (BitSet set : sets()) {
            byte[] bytes = set.toByteArray();
            out.writeInt(bytes.length);
            out.write(bytes);
        }
        Journal.write(leaves, out);
        Journal.write(changed, out);
        out.writeInt(unchecked);
        out.writeLong(millis);
        out.writeBoolean(failed);
        out.writeBoolean(feeds);
    }

    static Scope read(DataInput in) throws IOException {
        Scope scope = new Scope(in.readUTF(), in.readBoolean());
        for (BitSet set : scope.sets()) {
            byte[] bytes = new byte[in.readInt()];
            in.readFully(bytes);
            set.or(BitSet.valueOf(bytes));
        }
        Journal.read(scope.leaves, in);
        Journal.read(scope.changed, in);
        scope.unchecked = in.readInt();
        scope.millis = in.readLong();
        scope.failed = in.readBoolean();
        scope.feeds = in.readBoolean();
        return scope;
    }
}
