package demo;

import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

@DisplayName("PathsTest: a name for people")
class PathsTest {
    @Test
    void passes() throws Exception {}
}
