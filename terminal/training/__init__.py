"""The coach, lessons, drills and each trainee's progress. Every answer comes from the engine. Internal."""
