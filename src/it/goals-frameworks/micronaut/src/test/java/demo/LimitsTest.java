package demo;

import io.micronaut.context.annotation.Value;
import io.micronaut.context.env.Environment;
import io.micronaut.test.extensions.junit5.annotation.MicronautTest;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;

@MicronautTest
class LimitsTest {
    @Value("${greeting.text:Hello}")
    String greeting;

    @Test
    void areFew(Environment settings) {
        Assertions.assertTrue(settings.getProperties("shop.limits").size() < greeting.length());
    }
}
