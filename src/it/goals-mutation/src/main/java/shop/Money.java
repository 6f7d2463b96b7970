package shop;

class Money {
    static String shown(int cents) {
        return (cents < 0 ? "-" : "") + Math.abs(cents) / 100 + "." + Math.abs(cents) % 100;
    }
}
