"""The files of SAPHIRE, the risk assessment program of the US Nuclear Regulatory Commission."""
