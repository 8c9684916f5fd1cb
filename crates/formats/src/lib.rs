//! Term graphs and rules in files: the .tg notation, AIGER and DOT.
