package dev.gcscache.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecretSearchTest {
    private final SecretSearch search =
            new SecretSearch(Map.of("135790", "the pin", "sé:c&ret-value", "the key"), SecretSearch.Forms.ALL);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            135790                            | ******
            é 135790, 0135790                 | é ******, 0135790
            xsé:c&ret-valuex                  | x***************x
            sé\\:c&amp;ret-value              | ********************
            s%C3%A9%3Ac%26ret-value           | ***********************
            ghp_0123456789abcdefgh.           | ***********************
            <a b="token=12345678"/>           | <a b="token=********"/>
            https://me:pw@host Bearer of news | https://me:**@host Bearer of news
            """)
    void aSecretIsMaskedInEachSpelling(String text, String masked) throws IOException {
        assertThat(search.maskedIn(text)).isEqualTo(masked);
    }

    @Test
    void theEndOfTheBufferHidesNoSecretAndMakesNone() throws IOException {
        for (int border : new int[] {61_440, 65_536, 122_879}) {
            for (int at = border - 18; at < border + 3; at++) {
                String pad = " ".repeat(at);
                assertThat(search.maskedIn(pad + "135790 x135790" + pad)).isEqualTo(pad + "****** x135790" + pad);
            }
        }
    }

    @Test
    void archivesAreOpened() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream outer = new GZIPOutputStream(bytes);
                ZipOutputStream zip = new ZipOutputStream(outer)) {
            for (String text : new String[] {"harmless", "pin 135790 ".repeat(20)}) {
                zip.putNextEntry(new ZipEntry("entry" + text.length()));
                zip.write(text.getBytes(UTF_8));
            }
        }
        assertThat(search.firstIn(new ByteArrayInputStream(bytes.toByteArray())))
                .contains("the pin");
        assertThat(search.firstIn(new ByteArrayInputStream(bytes.toByteArray(), 0, 20)))
                .isEmpty();
    }
}
