package demo;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;

@QuarkusTest
class LimitsTest {
    @Inject
    Limits shop;

    @ConfigProperty(name = "greeting.text", defaultValue = "Hello")
    String greeting;

    @Test
    void areFew() {
        Assertions.assertTrue(shop.limits().size() < greeting.length());
    }
}
