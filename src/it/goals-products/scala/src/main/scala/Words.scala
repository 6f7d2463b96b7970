object Words {
  def text: String = "one"
}
