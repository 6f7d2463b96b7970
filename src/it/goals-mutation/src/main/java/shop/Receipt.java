package shop;

class Receipt {
    static String of(String... items) {
        int sum = 0;
        for (String item : items) {
            sum += Prices.of(item);
        }
        return items.length == 0 ? Words.of("empty") : Words.of("total") + " " + Money.shown(sum);
    }
}
