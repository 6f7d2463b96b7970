package demo;

import java.util.HashMap;
import java.util.Map;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.annotation.Bean;

@SpringBootApplication
public class Shop {
    @Value("${shop.greeting}")
    String greeting;

    @Bean
    @ConfigurationProperties("shop.limits")
    Map<String, Integer> limits() {
        return new HashMap<>();
    }
}
