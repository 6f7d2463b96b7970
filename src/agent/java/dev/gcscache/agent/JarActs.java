package dev.gcscache.agent;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Turns what is asked of the class path's jars into events: their files, the values in their manifests, and their own names. */
final class JarActs {
    private final EventLog log;
    private final WatchedPaths watched;
    private final AskedNames names;

    /** Whether a class loader has opened the jar. It hands the manifest's values out only through a {@link Package}. */
    private final Map<JarFile, Boolean> isOfLoader = Collections.synchronizedMap(new WeakHashMap<JarFile, Boolean>());

    /** The jar of the attributes that others have got, by their identity's hash, which keeps no manifest alive. */
    private final Map<Integer, String> handedOut = new ConcurrentHashMap<>();

    JarActs(EventLog log, WatchedPaths watched) {
        this.log = log;
        this.watched = watched;
        this.names = new AskedNames(log);
    }

    /** False for an act that others have to see. */
    boolean note(Probe.Act act, @Nullable Object first, @Nullable Object second) throws IOException {
        if (act == Probe.Act.END || act == Probe.Act.EXIT || act == Probe.Act.SHUT_DOWN) {
            names.end();
            return false;
        } else if (first == null) {
            return false;
        }
        switch (act) {
            case LIST_ENTRIES:
                log.note(Event.LISTED, ((ZipFile) first).getName());
                return true;
            case ASK_ENTRY:
            case READ_ENTRY:
                if (second != null) {
                    boolean reads = act == Probe.Act.READ_ENTRY;
                    noteEntry(
                            ((ZipFile) first).getName(),
                            reads ? ((ZipEntry) second).getName() : second.toString(),
                            reads);
                }
                return true;
            case GET_MANIFEST:
                if (second != null) {
                    noteManifest((Manifest) first, (JarFile) second);
                }
                return true;
            case ASK_MANIFEST:
                String jar = handedOut.isEmpty() ? null : handedOut.get(System.identityHashCode(first));
                if (jar != null) {
                    noteAttribute(second instanceof Attributes.Name ? second.toString() : "", jar);
                }
                return true;
            case ASK_PACKAGE:
                notePackage((Package) first);
                return true;
            case ASK_CLASS_PATH:
                noteClassPath(first);
                return true;
            default:
                return false;
        }
    }

    private void noteEntry(String jar, String name, boolean reads) throws IOException {
        if (name.equals(JarFile.MANIFEST_NAME)) {
            if (Callers.include("java.util.jar.JarFile.getMan") || Callers.include("java.util.jar.JarFile.getBytes")) {
                return;
            } else if (reads) {
                noteAttribute("", jar);
                return;
            }
        }
        if (reads) {
            watched.noteRead(jar, name);
        }
        if (watched.releases.contains(jar)) {
            if (!names.note(name)) {
                countWhole();
            }
        } else if (reads && BuildInfo.isLoading(name)) {
            log.note(Event.INFO_FILE, jar + File.separator + name);
        } else if (!reads || !log.takesAsClass(jar, name)) {
            log.note(
                    reads ? Event.READ : Event.ASKED,
                    jar + File.separator + (reads ? name : watched.firstGap(jar, name)));
        }
    }

    private void noteManifest(Manifest manifest, JarFile jar) {
        if (watched.isJar(jar.getName()) && !staysInJdk(jar)) {
            String other = handedOut.put(System.identityHashCode(manifest.getMainAttributes()), jar.getName());
            if (other != null && !other.equals(jar.getName())) {
                noteAttribute("", other);
            }
        }
    }

    private boolean staysInJdk(JarFile jar) {
        if (jar.getClass() != JarFile.class) {
            // The jar of a URL hands out copies.
            return Callers.include("sun.net.www.protocol.jar.URLJarFile.isSuperMan");
        }
        Boolean known = isOfLoader.get(jar);
        if (known == null) {
            known = Callers.include("jdk.internal.loader.") || Callers.include("sun.misc.URLClassPath");
            isOfLoader.put(jar, known);
        }
        return known;
    }

    private void notePackage(Package asked) {
        for (String jar : watched.jarsWith(asked.getName().replace('.', '/'))) {
            String method = "";
            for (StackTraceElement frame : new Throwable().getStackTrace()) {
                if (method.isEmpty() && frame.getClassName().equals(Package.class.getName())) {
                    method = frame.getMethodName();
                }
            }
            if (method.startsWith("get")) {
                noteAttribute(method.substring("get".length()).replace("tion", "tion-"), jar);
            } else {
                noteAttribute("Specification-Title", jar);
                noteAttribute("Specification-Version", jar);
            }
        }
    }

    private void noteAttribute(String name, String jar) {
        log.note(Event.ATTRIBUTE, name + "\n" + jar);
    }

    /** A jar's name holds its version. A library goes on to open the jar, but the project's own code may judge by the name. */
    private void noteClassPath(Object asked) {
        if (asked instanceof URL) {
            for (String jar : watched.releases) {
                if (((URL) asked).getPath().contains(jar.substring(jar.lastIndexOf(File.separatorChar) + 1))) {
                    log.note(Event.READ, jar);
                }
            }
        } else if (!(asked instanceof String) || ((String) asked).endsWith(".class.path")) {
            String caller = Callers.nearest();
            if (watched.originOf(caller.replace('.', '/')) != null) {
                countWhole();
            }
            if (!caller.isEmpty() && !caller.startsWith(OtherActs.SUREFIRE)) {
                log.note(Event.CLASS_PATH, "");
            }
        }
    }

    private void countWhole() {
        log.note(Event.CLASS_PATH, "");
        for (String jar : watched.releases) {
            log.note(Event.READ, jar);
        }
    }
}
