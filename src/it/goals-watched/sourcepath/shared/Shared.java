class Shared {
    static final String WORD = "one";
}
