from rfexposure.moved import keep_old_paths

__version__ = "1.1.0"

keep_old_paths()
