"""Line lists: a table with one single-pipe problem in each row."""
