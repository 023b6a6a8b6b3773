"""Files of a meter's intervals and readings, as people, portals and the market write them."""
