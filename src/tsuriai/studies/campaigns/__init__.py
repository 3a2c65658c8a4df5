"""Campaigns: very many analyses, cut into chunks that can run anywhere and in any order."""
