package demo;

class App {
    int size = new Box().size;
}
