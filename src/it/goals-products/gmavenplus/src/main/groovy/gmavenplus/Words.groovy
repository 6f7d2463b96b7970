package gmavenplus

class Words {
    static List<String> all() {
        ['one'].collect { it + Word.text() }
    }
}
