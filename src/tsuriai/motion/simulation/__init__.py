"""Simulated waves (模擬地震動): Fourier amplitudes fitted to a spectrum, under a fixed phase."""
