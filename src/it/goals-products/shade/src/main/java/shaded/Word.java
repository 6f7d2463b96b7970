// SPDX-License-Identifier: Apache-2.0
package shaded;

/** A word. */
public final class Word {

    private Word() {}

    /**
     * Spells it.
     * @return its letters
     */
    public static String text() {
        return "one";
    }
}
