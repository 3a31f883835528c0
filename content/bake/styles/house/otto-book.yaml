extends: chemistry
