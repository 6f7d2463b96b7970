package dev.gcscache.trees;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.gcscache.archive.Compression;
import dev.gcscache.testing.ChildJvm;
import dev.gcscache.testing.Overwrite;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.Text;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** Random trees come back as they were, also with another program as the reader or the writer. */
@PropertyDefaults(tries = 20, shrinking = ShrinkingMode.OFF)
class RandomTreeTest {
    enum TarFormat {
        GNU,
        PAX,
        USTAR
    }

    @Property(seed = "1")
    void aStoreGivesBackWhatItGot(@ForAll long seed, @ForAll TestStore.Type type, @ForAll Compression compression)
            throws IOException {
        try (Scratch temp = Scratch.create();
                TestStore store = new TestStore(type, temp.path())) {
            Workspace writer = store.machine().set("directories", "out").set("compression", compression.name());
            Workspace reader = store.machine().set("directories", "out").set("restoreMode", "replace");
            new RandomTree(seed, false).grow(writer.path("out"));
            new RandomTree(~seed, false).grow(reader.path("out"));
            writer.store();
            for (Workspace machine : List.of(reader, store.machine().set("directories", "out"))) {
                Overwrite overwrite = Overwrite.of(machine.path("out"));
                assertThat(machine.load().hit()).as(machine.log().text()).isTrue();
                overwrite.assertRestored(writer.path("out"));
            }
        }
    }

    @Property(seed = "2", tries = 30)
    void gnuTarReadsOursAndWeReadItsOwn(@ForAll long seed, @ForAll TarFormat format) throws Exception {
        assumeTrue(ChildJvm.works("sh", "-c", "tar --version | grep -q GNU"), "GNU tar is not installed");
        try (Scratch temp = Scratch.create()) {
            Path here = temp.path();
            Path source = new RandomTree(seed, format == TarFormat.USTAR).grow(here.resolve("source"));
            Files.write(here.resolve("ours.tgz"), Archives.pack(source, Compression.GZIP));
            Shell.run(
                    here,
                    "tar --delay-directory-restore -xpzf ours.tgz; tar --format=" + Text.lower(format)
                            + " -czf theirs.tgz ./source/");
            assertThat(Trees.snapshot(here.resolve("out"))).isEqualTo(Trees.snapshot(source));

            Archives.unpack(Files.readAllBytes(here.resolve("theirs.tgz")), Compression.GZIP, here.resolve("back"));
            Map<String, String> expected = Trees.snapshot(source);
            if (format != TarFormat.PAX) {
                expected.replaceAll((name, text) -> text.replaceFirst("\\d{3}( \\d*)\\z", "000$1"));
            }
            assertThat(Trees.snapshot(here.resolve("back"))).isEqualTo(expected);
        }
    }

    @Property(seed = "3")
    void commonsCompressCopiesOurArchiveWithoutLoss(@ForAll long seed, @ForAll boolean gnuNames) throws IOException {
        try (Scratch temp = Scratch.create()) {
            Path source = new RandomTree(seed, false).grow(temp.path().resolve("source"));
            InputStream ours = new GZIPInputStream(new ByteArrayInputStream(Archives.pack(source, Compression.GZIP)));
            ByteArrayOutputStream theirs = new ByteArrayOutputStream();
            try (TarArchiveInputStream in = new TarArchiveInputStream(ours, "UTF-8");
                    TarArchiveOutputStream out = new TarArchiveOutputStream(theirs, "UTF-8")) {
                out.setLongFileMode(
                        gnuNames ? TarArchiveOutputStream.LONGFILE_GNU : TarArchiveOutputStream.LONGFILE_POSIX);
                out.setBigNumberMode(TarArchiveOutputStream.BIGNUMBER_POSIX);
                for (TarArchiveEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                    out.putArchiveEntry(entry);
                    in.transferTo(out);
                    out.closeArchiveEntry();
                }
            }
            Path back = temp.path().resolve("back");
            Archives.unpack(Forger.gzip(theirs.toByteArray()), Compression.GZIP, back);
            assertThat(Trees.snapshot(back)).isEqualTo(Trees.snapshot(source));
        }
    }
}
