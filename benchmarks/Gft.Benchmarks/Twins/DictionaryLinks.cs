namespace Gft.Benchmarks.Twins;

/// <summary>links.gft, with a dictionary of links on each student and on each course.</summary>
internal static class DictionaryLinks
{
    public static long Run(int studentCount, int each)
    {
        Student[] students = [.. Enumerable.Range(0, studentCount).Select(id => new Student(id))];
        Course[] courses = [.. Enumerable.Range(0, Math.Max(each, 1000)).Select(_ => new Course())];
        for (int i = 0; i < students.Length; i++)
        {
            for (int k = 0; k < each; k++)
            {
                Add(students[i], courses[(i + k) % courses.Length]).Mark = k & 127;
            }
        }

        long sum = 0;
        foreach (Student student in students)
        {
            foreach (Attendance link in student.Courses.Values)
            {
                sum += link.Mark;
            }
        }

        foreach (Course course in courses)
        {
            foreach (Student student in course.Students.Keys)
            {
                sum += student.Id;
            }
        }

        for (int i = 0; i < students.Length; i++)
        {
            for (int k = 0; k < each; k++)
            {
                Course course = courses[(i + k) % courses.Length];
                sum += students[i].Courses.Remove(course) && course.Students.Remove(students[i]) ? 1 : 0;
            }
        }

        return sum;
    }

    private static Attendance Add(Student student, Course course)
    {
        if (!student.Courses.TryGetValue(course, out Attendance? link))
        {
            link = new Attendance(student, course);
            student.Courses.Add(course, link);
            course.Students.Add(student, link);
        }

        return link;
    }

    private sealed class Student(int id)
    {
        public int Id { get; } = id;

        public Dictionary<Course, Attendance> Courses { get; } = [];
    }

    private sealed class Course
    {
        public Dictionary<Student, Attendance> Students { get; } = [];
    }

    private sealed class Attendance(Student from, Course to)
    {
        public Student From { get; } = from;

        public Course To { get; } = to;

        public int Mark { get; set; }
    }
}
