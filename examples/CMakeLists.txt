vlit_add_folders()
