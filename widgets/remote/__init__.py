"""The windows of a hosted floor: the console, the other seats, joining and the demonstration. Internal."""
