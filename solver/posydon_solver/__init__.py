"""Day in, plan out."""
