class User {
    String word = Shared.WORD;
}
