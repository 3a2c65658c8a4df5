"""What fitting a simulated wave needs beside the elastic spectra."""
