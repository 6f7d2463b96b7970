package demo

class Words {
    String first() { "one" }
}
