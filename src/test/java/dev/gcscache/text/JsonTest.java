package dev.gcscache.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "{}",
                "{\"b\":[1,-2.5,true,null,{}],\"a\":\"\\u00E9\\n\\\"\"}",
                "{\"n\":9223372036854775807,\"m\":92233720368547758070}",
                "{\"byte\":\"\\uDC80\"}"
            })
    void writesWhatItRead(String text) throws Json.MalformedException {
        assertThat(Json.line(Json.parse(text))).asString(UTF_8).isEqualTo(text + "\n");
        assertThat(Json.parse(Json.pretty(Json.parse(text)))).isEqualTo(Json.parse(text));
    }

    static Stream<Arguments> malformed() {
        return Stream.of(
                Arguments.of(" \n", "is empty"),
                Arguments.of("[]", "is not a JSON object"),
                Arguments.of("{} {}", "has more text after"),
                Arguments.of("{\n\"a\": secret}", "is not valid JSON (line 2"),
                Arguments.of("{\"secret\": [1,", "is not valid JSON"),
                Arguments.of("{\"secret\":", "is not valid JSON"),
                Arguments.of("{\"a\":" + "[".repeat(100_000), "is not valid JSON"),
                Arguments.of("{\"a\":[" + "0,".repeat(100_000) + "0]}", "has more than 100,000 values"));
    }

    @ParameterizedTest(name = "{index}: {1}")
    @MethodSource("malformed")
    void saysWhatIsWrongWithoutQuoting(String text, String problem) {
        assertThatThrownBy(() -> Json.parse(text))
                .isInstanceOf(Json.MalformedException.class)
                .hasMessageStartingWith(problem)
                .hasMessageNotContaining("secret")
                .hasNoCause();
    }

    @Test
    void indentsWithLineFeedsOnEveryPlatform() {
        assertThat(Json.pretty(Json.object().put("a", 1))).asString(UTF_8).isEqualTo("{\n  \"a\": 1\n}\n");
    }
}
