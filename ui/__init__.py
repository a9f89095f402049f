"""Everything that imports Streamlit: a folder for each page, and shell/ for what they share."""
