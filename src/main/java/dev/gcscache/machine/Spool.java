package dev.gcscache.machine;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bytes that are written once and read many times: in memory while few, then in a file that has no name. */
public final class Spool extends OutputStream {
    private static final int MEMORY = 8 << 20;

    private byte[] buffer = new byte[4096];
    private int buffered;
    private @Nullable FileChannel file;

    @Override
    public void write(int value) throws IOException {
        makeRoom();
        buffer[buffered++] = (byte) value;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            makeRoom();
            int step = Math.min(length - done, buffer.length - buffered);
            System.arraycopy(bytes, offset + done, buffer, buffered, step);
            buffered += step;
            done += step;
        }
    }

    private void makeRoom() throws IOException {
        if (buffered < buffer.length) {
            return;
        } else if (buffered < MEMORY) {
            buffer = Arrays.copyOf(buffer, Math.min(MEMORY, buffered * 4));
            return;
        }
        if (file == null) {
            // On POSIX systems the file is unlinked as it opens, so not even a killed build leaves it behind.
            file = FileChannel.open(
                    TempFiles.file(),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        }
        file.position(file.size());
        Channels.newOutputStream(file).write(buffer, 0, buffered);
        buffered = 0;
    }

    /** Everything written so far. One reader at a time; closing it leaves the spool open. */
    public InputStream read() throws IOException {
        InputStream tail = new ByteArrayInputStream(buffer, 0, buffered);
        if (file == null) {
            return tail;
        }
        InputStream head = new BufferedInputStream(Channels.newInputStream(file.position(0)), 1 << 16) {
            @Override
            public void close() {}
        };
        return new SequenceInputStream(head, tail);
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
