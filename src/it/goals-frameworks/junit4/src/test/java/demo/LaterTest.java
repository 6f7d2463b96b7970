package demo;

/** Surefire passes it over in Maven's JVM, so no fork loads it. */
public class LaterTest {
    public void passes() {}
}
