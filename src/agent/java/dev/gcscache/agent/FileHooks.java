package dev.gcscache.agent;

import static dev.gcscache.agent.Hook.NOTHING;
import static dev.gcscache.agent.Hook.OBJECT;
import static dev.gcscache.agent.Hook.PATH;
import static dev.gcscache.agent.Hook.RESULT;
import static dev.gcscache.agent.Hook.TEXT;
import static dev.gcscache.agent.Hook.THIS;
import static dev.gcscache.agent.Hook.add;

/** The methods that reach files, jars, and the values in them. */
final class FileHooks {

    private static final String NIO = "(Ljava/nio/file/Path;";

    private FileHooks() {}

    static void addAll() {
        files();
        providers();
        jars();
        manifests();
        classPath();
        buildInfo();
    }

    private static void files() {
        String file = "java/io/File";
        add(
                file,
                "exists isFile isDirectory isHidden canRead canWrite canExecute length lastModified"
                        + " getCanonicalPath getCanonicalFile",
                "()",
                Probe.Act.ASK,
                PATH,
                NOTHING);
        add(file, "list listFiles", "(", Probe.Act.LIST, PATH, NOTHING);
        add(file, "createNewFile mkdir delete", "()", Probe.Act.WRITE, PATH, NOTHING);
        add(file, "renameTo", "(", Probe.Act.MOVE, PATH, 0);
        add(file, "createTempFile", "(", Probe.Act.CREATE, RESULT, NOTHING);
        add("java/io/FileInputStream", "open", TEXT, Probe.Act.READ, 0, NOTHING);
        add("java/io/FileOutputStream", "open", TEXT, Probe.Act.WRITE, 0, NOTHING);
        add("java/io/RandomAccessFile", "open", TEXT, Probe.Act.OPEN_AT_RANDOM, 0, 1);
    }

    private static void providers() {
        String provider =
                "sun/nio/fs/AbstractFileSystemProvider sun/nio/fs/UnixFileSystemProvider sun/nio/fs/LinuxFileSystemProvider"
                        + " sun/nio/fs/BsdFileSystemProvider sun/nio/fs/MacOSXFileSystemProvider sun/nio/fs/WindowsFileSystemProvider";
        add(
                provider,
                "checkAccess readAttributes readAttributesIfExists getFileAttributeView exists isDirectory isRegularFile"
                        + " isReadable isWritable isExecutable isHidden readSymbolicLink isSameFile",
                NIO,
                Probe.Act.ASK,
                0,
                NOTHING);
        add(provider, "isSameFile", NIO, Probe.Act.ASK, 1, NOTHING);
        add(provider, "newByteChannel newFileChannel newAsynchronousFileChannel", NIO, Probe.Act.OPEN, 0, 1);
        add(provider, "newDirectoryStream", NIO, Probe.Act.LIST, 0, NOTHING);
        add(provider, "createDirectory implDelete", NIO, Probe.Act.WRITE, 0, NOTHING);
        add(provider, "copy", NIO, Probe.Act.COPY, 0, 1);
        add(provider, "createLink", NIO, Probe.Act.COPY, 1, 0);
        add(provider, "move", NIO, Probe.Act.MOVE, 0, 1);
        add(provider, "createSymbolicLink", NIO, Probe.Act.LINK, 0, 1);
        add("sun/nio/fs/UnixPath sun/nio/fs/WindowsPath", "toRealPath", "(", Probe.Act.ASK, THIS, NOTHING);
        add("sun/nio/fs/UnixSecureDirectoryStream", "newByteChannel", NIO, Probe.Act.OPEN_SECURELY, NOTHING, NOTHING);
    }

    private static void jars() {
        String zip = "java/util/zip/ZipFile";
        add(zip, "<init>", "(Ljava/io/File;ILjava/nio/charset/Charset;", Probe.Act.OPEN_ZIP, 0, NOTHING);
        add(zip, "getEntry", TEXT, Probe.Act.ASK_ENTRY, THIS, 0);
        add(zip, "getInputStream", "(", Probe.Act.READ_ENTRY, THIS, 0);
        add(
                zip,
                "entries stream size jarEntries jarStream entryNameStream",
                "(",
                Probe.Act.LIST_ENTRIES,
                THIS,
                NOTHING);
        add("java/util/jar/JarFile", "entries stream versionedStream", "(", Probe.Act.LIST_ENTRIES, THIS, NOTHING);
        // The JVM reads the classes of such a jar itself.
        add(
                "sun/instrument/InstrumentationImpl",
                "appendToBootstrapClassLoaderSearch",
                "(",
                Probe.Act.READ,
                0,
                NOTHING);
    }

    private static void manifests() {
        add(
                "java/util/jar/JarFile sun/net/www/protocol/jar/URLJarFile",
                "getManifest",
                "()",
                Probe.Act.GET_MANIFEST,
                RESULT,
                THIS);
        String attributes = "java/util/jar/Attributes";
        add(attributes, "get containsKey put remove", OBJECT, Probe.Act.ASK_MANIFEST, THIS, 0);
        add(
                attributes,
                "entrySet keySet values containsValue size isEmpty equals hashCode clone write writeMain",
                "(",
                Probe.Act.ASK_MANIFEST,
                THIS,
                NOTHING);
        add(
                "java/lang/Package",
                "getSpecificationTitle getSpecificationVersion getSpecificationVendor isCompatibleWith toString"
                        + " getImplementationTitle getImplementationVersion getImplementationVendor",
                "(",
                Probe.Act.ASK_PACKAGE,
                THIS,
                NOTHING);
    }

    private static void buildInfo() {
        String info = "org/springframework/boot/info/InfoProperties";
        add(info, "get", TEXT, Probe.Act.ASK_INFO, 0, NOTHING);
        add(info, "iterator toPropertySource", "()", Probe.Act.ASK_INFO, NOTHING, NOTHING);
    }

    private static void classPath() {
        add("java/util/Properties", "getProperty", TEXT, Probe.Act.ASK_CLASS_PATH, 0, NOTHING);
        add(
                "jdk/internal/loader/URLClassPath sun/misc/URLClassPath",
                "getURLs",
                "()",
                Probe.Act.ASK_CLASS_PATH,
                THIS,
                NOTHING);
    }
}
