in vec2 place;
out vec2 corner;

void main() { corner = place; }
