package dev.gcscache.archive;

import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.github.luben.zstd.util.Native;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** Writes each block as a zstd frame. Only this class touches the native library. */
final class ZstdCodec implements BlockCodec {
    private final ZstdCompressCtx context;

    ZstdCodec(int level) {
        loadLibrary();
        context = new ZstdCompressCtx().setLevel(level).setChecksum(true);
    }

    static InputStream decompress(InputStream in) throws IOException {
        loadLibrary();
        return new ZstdInputStreamNoFinalizer(in);
    }

    private static void loadLibrary() {
        try {
            Native.load();
        } catch (LinkageError e) {
            throw new CacheException(
                    "Cannot load the zstd library on this machine. It needs a temporary folder that"
                            + " allows execution; or set compression to gzip.",
                    e);
        }
    }

    @Override
    public void compress(ByteBuffer raw, ByteBuffer out) {
        out.clear().limit(context.compressDirectByteBuffer(out, 0, out.capacity(), raw, 0, raw.limit()));
    }

    @Override
    public void close() {
        context.close();
    }
}
