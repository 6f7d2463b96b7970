package dev.gcscache.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.text.ConfigException;
import java.nio.file.AccessMode;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OptionsTest {
    private static Options with(String value) {
        return new Options().set("x", value);
    }

    @ParameterizedTest
    @CsvSource({
        "500ms, PT0.5S",
        "30s, PT30S",
        "10M, PT10M",
        "1.5 h, PT1H30M",
        "14d, P14D",
        "0s, PT0S",
        "999999999999999d, P36500D"
    })
    void readsDurations(String text, Duration expected) {
        assertThat(with(text).duration("x")).contains(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "7, 7",
        "7B, 7",
        "1.5kB, 1500",
        "512MB, 512000000",
        "2GiB, 2147483648",
        "1 TIB, 1099511627776",
        "999999999999999TB, 1152921504606846976"
    })
    void readsSizes(String text, long expected) {
        assertThat(with(text).size("x")).contains(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"s", "-1s", "1,5s", "1h30m", "1e3", "5 parsecs", "99999999999999999999"})
    void namesTheParameterTheValueAndTheRemedy(String text) {
        Options options = with(text);
        String start = "x '" + text + "' ";

        assertThatThrownBy(() -> options.duration("x"))
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll(start, "30s");
        assertThatThrownBy(() -> options.size("x")).hasMessageContainingAll(start, "512MB");
        assertThatThrownBy(() -> options.flag("x", true)).hasMessageContainingAll(start, "true or false");
        assertThatThrownBy(() -> options.number("x", 1, 9, 1)).hasMessageContainingAll(start, "from 1 to 9");
        assertThatThrownBy(() -> options.choice("x", AccessMode.class))
                .hasMessageContainingAll(start, "read, write, execute");
    }

    @Test
    void aDurationNeedsItsUnit() {
        assertThatThrownBy(() -> with("30").duration("x")).hasMessageContaining("is not a duration");
    }

    @Test
    void choicesIgnoreCaseAndSpaces() {
        assertThat(with(" wRiTe\n").choice("x", AccessMode.class)).contains(AccessMode.WRITE);
        assertThat(with("TRUE").flag("x", false)).isTrue();
        assertThat(with("False").flag("x", true)).isFalse();
    }

    @Test
    void aNumbersBoundsAreInclusive() {
        assertThat(with("-1").number("x", -1, 9, 5)).isEqualTo(-1);
        assertThat(with("9").number("x", -1, 9, 5)).isEqualTo(9);
        assertThatThrownBy(() -> with("10").number("x", -1, 9, 5)).isInstanceOf(ConfigException.class);
        assertThatThrownBy(() -> with("-2").number("x", -1, 9, 5)).isInstanceOf(ConfigException.class);
    }

    @Test
    void aBlankValueIsNotSet() {
        Options blank = with(" \t\n");

        assertThat(blank.flag("x", true)).isTrue();
        assertThat(blank.number("x", 1, 9, 5)).isEqualTo(5);
        assertThat(blank.size("x")).isEmpty();
        assertThatThrownBy(() -> blank.required("x", "a name"))
                .hasMessageContainingAll("x is not set", "-Dgcs-cache.x=");
        assertThat(blank.setAll("x", Arrays.asList(" a ", null, "", "b")).list("x"))
                .containsExactly("a", "b");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            bucketUrl        | "gs://bkt/a" | gs://bkt/a
            keyConfigFile    | 'my key'     | my key
            excludes         | "a, b"       | a;b
            excludes         | "a",'b'      | a;b
            branch           | ""           | ``
            branch           | "            | "
            branch           | "a"-"b"      | "a"-"b"
            branch           | 'a"          | 'a"
            checksumValue    | "1"          | "1"
            cacheableCommand | "./my tool"  | "./my tool"
            """)
    void dropsTheQuotesThatNoShellHasRemoved(String name, String typed, String expected) {
        Options options = Options.of(Map.of(Options.PREFIX + name, typed));

        assertThat(String.join(";", options.list(name))).isEqualTo(expected);
    }

    @Test
    void aFlagThatSwallowedAnOptionNamesTheCause() {
        assertThatThrownBy(() -> with("true -B").flag("x", false)).hasMessageContaining("one option a line");
    }

    @Test
    void readsPlainPropertiesAsMavenReadsThem() {
        Options options = Options.of(
                Map.of("gcs-cache.excludes", "a, b,", "gcs-cache.checksumValue", " x,y ", "branch", "not ours"));
        assertThat(options.list("excludes")).containsExactly("a", "b");
        assertThat(options.text("checksumValue")).isEqualTo("x,y");
        assertThat(options.text("branch")).isNull();
    }
}
