package shop;

record Order(long id, String item, int cents, String card, String email) {}
