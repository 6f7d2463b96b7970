package demo;

class Holder {}
