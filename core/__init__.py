"""What every app needs: the clock, jobs, stored calculations, history, notices and exports."""
