package agent;

public class Agent {
    public static void premain(String options) {
        System.setProperty("agent", "one");
    }
}
