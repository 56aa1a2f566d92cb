"""A class in a room: phones follow the presenter's step and answer its question. It lives in one process's memory."""
