%skip / +/
