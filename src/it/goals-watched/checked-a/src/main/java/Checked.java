// one
class Checked {}
