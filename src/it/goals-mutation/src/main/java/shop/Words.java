package shop;

import java.util.ResourceBundle;

/** The JDK reads the bundle once. */
class Words {
    static String of(String key) {
        return ResourceBundle.getBundle("shop.words").getString(key);
    }
}
