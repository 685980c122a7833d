"""All that the rig knows of each kind of element: a folder for each, and a table of them."""
