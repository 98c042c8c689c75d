"""What people have done about a flag. It never bears on the status."""
