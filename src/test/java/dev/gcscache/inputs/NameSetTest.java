package dev.gcscache.inputs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.gcscache.agent.AskedNames;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NameSetTest {
    private static Stream<String> names(String word, int count) {
        return IntStream.range(0, count).mapToObj(at -> "org/p" + at / 20 + "/" + word + at + ".class");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 1_000, 100_000})
    void itHasEachNameAndHardlyAnyOtherInThreeCharactersEach(int count) throws IOException {
        List<String> pieces = NameSet.of(names("Asked", count)
                        .flatMapToInt(name -> IntStream.of(AskedNames.hashes(name)))
                        .distinct()
                        .toArray())
                .pieces();
        NameSet set = NameSet.read(pieces);

        assertThat(names("Asked", count).filter(set::mayHave).count()).isEqualTo(count);
        assertThat(names("Other", count).filter(set::mayHave).count()).isLessThanOrEqualTo(count / 5_000);
        assertThat(String.join("", pieces).length()).isLessThan(3 * count + 20);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "A", "A?", "AAA"})
    void damageIsAnError(String piece) {
        assertThatIOException().isThrownBy(() -> NameSet.read(List.of(piece)));
    }
}
