package demo;

import io.smallrye.config.ConfigMapping;
import java.util.Map;

@ConfigMapping(prefix = "shop")
public interface Limits {
    Map<String, Integer> limits();
}
