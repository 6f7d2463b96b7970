package quarkus;

import io.quarkus.runtime.QuarkusApplication;
import io.quarkus.runtime.annotations.QuarkusMain;

@QuarkusMain
public class Word implements QuarkusApplication {

    @Override
    public int run(String... none) {
        System.out.println("The word is one.");
        return 0;
    }
}
