"""Price the paper's model one turbine at a time: what yaw and parking can make of each choice of task."""
