"""Which fish count. Each rule has its one owner here, and none needs Django."""
