"""The input files of FTREX (.ftp), the solver for which CAFTA writes its fault trees."""
