"""What a device's maker declares, and how it is read and checked."""
