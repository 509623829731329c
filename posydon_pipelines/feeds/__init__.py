"""What files and services hold, as rows of the warehouse's tables. Nothing here touches the database.

``formats`` recognises and parses files, ``services`` downloads them, and ``synthetic`` makes up a site.
"""
