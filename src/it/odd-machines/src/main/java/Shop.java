class Shop {
    static int price() {
        return 3;
    }
}
