package demo;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.info.BuildProperties;
import org.springframework.boot.info.GitProperties;

class ShopTest {
    @Test
    void starts() {
        try (var context = SpringApplication.run(Shop.class)) {
            assertEquals("Hello", context.getBean(Shop.class).greeting);
            assertEquals(1, context.getBean("limits", Map.class).size());
            assertEquals("shop", context.getBean(BuildProperties.class).getArtifact());
            assertEquals("main", context.getBean(GitProperties.class).getBranch());
        }
    }
}
